"""Pages as rows: `queue` is the engine's side, `delivery` the couriers', and `attempts` the results."""
