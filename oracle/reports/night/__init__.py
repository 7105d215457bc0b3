"""The report on a night's runs, as HTML, JUnit XML, Markdown and JSON."""
