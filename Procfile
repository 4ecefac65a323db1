web: CALLOUT_HOST=0.0.0.0 callout serve
