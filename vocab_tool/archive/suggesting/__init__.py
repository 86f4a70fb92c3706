"""Keyword suggestions, from the labels in a record and from the tags of similar records."""
