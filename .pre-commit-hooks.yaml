- id: aigu
  name: Put the accents on French text
  entry: aigu restore --in-place --no-personal
  language: python
  files: &prose (?i)\.(txt|md|markdown|mdx|qmd|rmd|org|rst|adoc|asciidoc|tex|typ|html?|po|srt|vtt|ass|rtf|docx|odt|pptx|odp|epub)$
  # One run loads the model once, and uses every core by itself.
  require_serial: true
- id: aigu-check
  name: Check the accents of French text
  entry: aigu restore --check --diff --no-personal
  language: python
  files: *prose
  require_serial: true
