"""Pages and routes served on PORT."""
