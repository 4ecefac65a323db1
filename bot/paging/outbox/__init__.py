"""Pages as rows. `queue` is the engine's side, `delivery` the couriers', `reach` what came of them."""
