site_name: relco
site_description: The fewest linear inequalities whose integer solutions are exactly X
use_directory_urls: false

theme:
  name: material
  font: false
  features: [navigation.sections, navigation.footer, content.code.copy]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 2
            show_root_heading: false
            show_root_toc_entry: false
            show_source: false
            separate_signature: true
            show_signature_annotations: true
            signature_crossrefs: true
            docstring_section_style: list
            group_by_category: false
            show_bases: false
            members_order: [__all__, source]

markdown_extensions:
  - tables
  - toc: { permalink: true }
  - pymdownx.betterem: { smart_enable: underscore }
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: { generic: true }

extra_css: [style/mathematics.css]
hooks: [docs/hooks/mathml.py, docs/hooks/notebook.py, docs/hooks/sources.py]
exclude_docs: hooks/

validation:
  omitted_files: warn
  anchors: warn

nav:
  - index.md
  - Guides:
      - guides/tutorial.md
      - guides/shorten.md
      - guides/coefficients.md
      - guides/sbox.md
      - guides/games.md
      - guides/conjectures.md
      - guides/sweeps.md
      - guides/certificates.md
      - guides/pictures.md
      - guides/extending.md
  - The paper:
      - results.md
      - paper/epsilon.md
      - paper/hiding-sets.md
      - paper/families.md
      - paper/dimension-three.md
      - paper/simplices.md
      - paper/de-bruijn.md
      - paper/plane.md
      - paper/boxes.md
      - paper/crosspolytopes.md
      - paper/models.md
      - paper/open-questions.md
  - Beyond the paper:
      - beyond/calculus.md
      - beyond/irrational.md
      - beyond/conjecture-10.md
      - beyond/lexicographic.md
      - beyond/flat-rows.md
      - beyond/small-coefficients.md
  - API:
      - reference/api.md
      - reference/api/core.md
      - reference/api/constructions.md
      - reference/api/bounds.md
      - reference/api/search.md
      - reference/api/geometry.md
      - reference/api/shapes.md
      - reference/api/sets.md
      - reference/api/formats.md
      - reference/api/plots.md
      - reference/api/lab.md
      - reference/api/strategies.md
      - reference/api/questions.md
  - Reference:
      - reference/cli.md
      - reference/formats.md
      - reference/models.md
      - reference/certificates.md
      - reference/limits.md
      - reference/sets.md
      - reference/checking.md
      - reference/bounds.md
      - reference/search.md
      - reference/cover.md
      - reference/proofs.md
      - reference/errata.md
      - reference/benchmarks.md
      - reference/architecture.md
  - glossary.md
  - bibliography.md
