"""An installation's settings: the environment, .env and conference.toml."""
