web: env CALLOUT_HOST=0.0.0.0 callout serve
