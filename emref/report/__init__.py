"""Data frames to the terminal, HTML, Markdown, CSV, JSON and JUnit; figures."""
