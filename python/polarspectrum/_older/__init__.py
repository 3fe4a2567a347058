"""All that exists only so that what older releases saved or took goes on working."""
