"""Getting pages to people: the outbox, ladders, rate limits and gateways."""
