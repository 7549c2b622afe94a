"""A lower bound by column generation, in which a column is the whole week of one teacher."""
