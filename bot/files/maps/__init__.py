"""The status map as features, and as the files that CalTopo and GPS units exchange."""
