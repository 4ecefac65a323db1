"""What the drill room plays: a guided story and scored scenarios, with members who answer by themselves."""
