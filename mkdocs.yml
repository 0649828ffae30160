site_name: matchproof
site_description: Force a matching to be the only stable one with the smallest blacklists, and prove it.
site_dir: build/manual
strict: true
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false  # It would be fetched from elsewhere.
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
exclude_docs: "*.py"
hooks:
  - docs/outside_pages.py
markdown_extensions:
  - tables
  - toc:
      permalink: true
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.imports]
          options:
            show_source: false
            show_bases: false
            show_root_toc_entry: false
            show_if_no_docstring: true
            separate_signature: true
            show_signature_annotations: true
            filters: ["!^_"]
nav:
  - Home: index.md
  - Using it: [tutorial.md, reference.md, formats.md, gains.md, challenge.md, api.md]
  - Believing it: [trust.md, evidence.md, coq.md, checker.md, benchmarks.md]
  - The mathematics:
      - paper.md
      - errata.md
      - proofs/README.md
      - proofs/optimum.md
      - proofs/liars.md
      - proofs/gains.md
      - proofs/ties.md
      - proofs/divorces.md
      - proofs/RESULTS.md
  - Working on it: [CONTRIBUTING.md, architecture.md]
