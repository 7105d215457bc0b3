"""Terminal, HTML, JUnit and Markdown output, and plots."""
