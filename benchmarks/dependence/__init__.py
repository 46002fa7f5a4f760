"""Error rates, power and cost of selections on weighted and dependent rows."""
