name: Test and publish the book

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# None of this has been run on GitHub yet: it has only been checked with actionlint.
jobs:
  library:
    strategy:
      fail-fast: false
      matrix:
        include: # the book's job below tests the oldest Python on Linux
          - { os: ubuntu-latest, python: "3.14" }
          - { os: windows-latest, python: "3.11" }
          - { os: windows-latest, python: "3.14" }
          - { os: macos-latest, python: "3.11" }
          - { os: macos-latest, python: "3.14" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    env:
      PROGRAMS: .venv/${{ matrix.os == 'windows-latest' && 'Scripts' || 'bin' }}
      TESTCORR_MAY_SKIP: originals
    steps:
      - run: git config --global core.autocrlf false # the tests' tables must keep their bytes
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python scripts/install.py dev
      - run: >-
          "$PROGRAMS/python" -m pytest -n auto -m "not slow" testcorr tests
          --ignore tests/book --ignore tests/assignments

  book:
    runs-on: ubuntu-latest # comes with Chrome
    timeout-minutes: 60
    env:
      TESTCORR_PYODIDE: ${{ github.workspace }}/build/pyodide
      # deploy-pages refuses two artifacts of one name, which a re-run would otherwise leave.
      ARTIFACT: github-pages-${{ github.run_attempt }}
    outputs:
      artifact: ${{ env.ARTIFACT }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the sandbox that grading uses
        run: |
          sudo apt-get update -qq && sudo apt-get install -y -qq bubblewrap
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: make site ARGS=--strict
      - name: Set the site aside, as the tests rebuild the book alone
        run: cp -r _build/html "$RUNNER_TEMP/site"
      - run: make test-all
        env:
          TESTCORR_MAY_SKIP: originals
      - run: make lowest
      - uses: actions/upload-pages-artifact@v5
        with:
          name: ${{ env.ARTIFACT }}
          path: ${{ runner.temp }}/site

  # It does not wait for the library's job: the site does not depend on Windows or macOS.
  publish:
    if: github.ref == 'refs/heads/main' && github.event_name != 'pull_request'
    needs: book
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
        with:
          artifact_name: ${{ needs.book.outputs.artifact }}
