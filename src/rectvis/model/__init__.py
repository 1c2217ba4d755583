"""The data that every stage shares. Imports nothing from the other folders."""
