"""A school as the whole weeks of its teachers: a lower bound by column generation, and a market in them."""
