"""The paperwork: forms, reports and exports, as views of stored state."""
