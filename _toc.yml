format: jb-book
root: chapters/index
parts:
  - caption: The problem and a first answer
    numbered: 1
    chapters:
      - file: chapters/01_why_counts_mislead
      - file: chapters/02_ssi_correction
  - caption: A model of testing
    numbered: 1
    chapters:
      - file: chapters/03_extended_sir
      - file: chapters/04_final_size
      - file: chapters/05_flows_and_matrices
  - caption: Two real epidemics
    numbered: 1
    chapters:
      - file: chapters/06_danish_omicron
      - file: chapters/07_german_cdr
  - caption: Trusting it and using it
    numbered: 1
    chapters:
      - file: chapters/08_how_sure
      - file: chapters/09_comparing_countries
      - file: chapters/10_your_own_data
  - caption: Evidence from outside
    numbered: 1
    chapters:
      - file: chapters/11_antibody_surveys
      - file: chapters/12_counting_from_deaths
      - file: chapters/13_when_testing_ends
  - caption: Growth, and the wider world
    numbered: 1
    chapters:
      - file: chapters/14_is_it_growing
      - file: chapters/15_around_the_world
  - caption: For courses
    chapters:
      - file: chapters/assignments
      - file: chapters/teachers
  - caption: Appendices
    chapters:
      - file: chapters/reading_files
      - file: chapters/fitting
      - file: chapters/daily_files
      - file: chapters/notation
      - file: chapters/slips
      - file: chapters/data_sources
      - file: chapters/reference
      - file: chapters/speed
      - file: chapters/bibliography
