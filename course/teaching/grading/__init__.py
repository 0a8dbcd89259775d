"""From a download of notebooks to marks. See docs/grading.md."""
