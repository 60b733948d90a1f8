# Build with `make book`, which also keeps the cached results fresh.
title: "testcorr: cases, tests and infections"
author: the testcorr developers
copyright: ""

repository:
  # The one setting behind the Binder and source buttons, as https://github.com/OWNER/NAME.
  # Left empty, it comes from GITHUB_REPOSITORY or a GitHub remote, or the buttons are left out.
  url: ""
  branch: main

launch_buttons:
  binderhub_url: https://mybinder.org
  notebook_interface: jupyterlab

# Only chapters/ holds pages: the assignments' sources contain solutions.
exclude_patterns: [".*", "**/.*"]

execute:
  execute_notebooks: "off" # scripts/book_site/sources.py supplies the results
  stderr_output: show

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, linkify]
  # site: marks a link to what only `make site` builds. See scripts/book_site/extras.py.
  # cite: marks a citation. See scripts/book_site/citations.py.
  myst_url_schemes: [mailto, http, https, site, cite]

html:
  extra_footer: >-
    Text and figures: <a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>.
    Code: MIT. Data keep their publishers' terms.

latex:
  use_jupyterbook_latex: false

bibtex_bibfiles: [chapters/references.bib]

sphinx:
  extra_extensions: [sphinx_exercise]
  local_extensions:
    book_site: scripts
    book_site.haste: scripts
    book_site.reference: scripts
    book_site.typefaces: scripts
  recursive_update: true
  config:
    language: en
    include_patterns: ["chapters/**"]
    html_static_path: [chapters/_static]
    html_css_files: [book.css]
    html_js_files: [book.js, enlarge.js, snippets.js]
    html_favicon: chapters/_static/favicon.svg
    html_scaled_image_link: false # a tap enlarges a figure in place
    html_show_copyright: false
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
    # A page has no kernel, so it shows an explorer's HTML instead of its widgets.
    nb_mime_priority_overrides: [[html, application/vnd.jupyter.widget-view+json, null]]
    nb_ipywidgets_js: {}
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    mathjax3_config:
      options:
        enableMenu: false # its items load files that the book does not carry
    myst_heading_anchors: 3
    bibtex_reference_style: author_year
    bibtex_default_style: plain
