"""Getting pages to people: couriers, pacing and gateways."""
