"""The catalogue over HTTP: pages for people, and an API for programs."""
