"""The measurements of docs/performance.md. Start them with bench/run."""
