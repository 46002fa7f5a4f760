"""The numbers of the guard. We set them with docs/calibration.md and the gene data in view."""

# It has a seed of its own, so that its verdict is a matter of the data alone.
SEED = 0

# Does a vector look Gaussian?

# Skewness and excess kurtosis count if they exceed both so many standard errors and these sizes.
ERRORS_OF_A_MOMENT = 2.5
SMALL_SKEWNESS, SMALL_KURTOSIS = 0.2, 0.3
# A value stands out if it holds this share of its vector's sum of squares, and its squared
# standard score exceeds the Gaussian maximum of 2 log n by this margin.
OUTSTANDING_SHARE, OUTSTANDING_MARGIN = 0.1, 6.0

# Which steps are shuffled?

# A step is clear if noise would pass its test with this chance, whatever the distribution.
CLEAR = 1e-3
# Each further column of a group raises what noise reaches by about this much.
CLARITY_FOR_A_COLUMN = 3
# Shuffles cost passes over X. So only the least clear steps get them, and only so many sets.
MOST_SUSPECTS, MOST_SETS = 3, 5
# Rounding decides among fits that leave less than this share, so a tie counts against a step.
LEAST_SHORTFALL = 1e-5

# What do the shuffles say?

# So many are drawn at most, in passes of the second number. Most checks end after the first.
SHUFFLES, SHUFFLES_A_PASS = 99, 20
# On an X of so few numbers, drawing costs more than the passes. All steps then share one draw.
FEW_NUMBERS = 1 << 14
# If this level is right, 7 or more of 99 shuffles pass it once in five times. That alone is no
# warning: the selected covariate must also fail against them.
LEVEL, TOO_MANY_PASSING = 0.05, 7
# The check ends early once fewer than one in so many has passed.
ENOUGH_FAILURES = 20
# If half of so many pass, the P-values mean so little that one winning shuffle is enough.
HOPELESS_SHARE, FEWEST_FOR_HOPELESS = 0.5, 19

# Is one row extreme in most columns?

# It is wild if its median distance from the columns' means is so many standard deviations.
WILD = 1.5
# Among fewer columns, chance or a real effect would look the same.
FEWEST_COLUMNS_FOR_WILD = 8
# Without that row, a column with less than this share of its own depends on the others.
DEPENDENT = 1e-9
# An edge of a graph rests on a row that gives this share of its correlation.
SHARE_OF_ONE_ROW = 1 / 3

# Do the rows depend on each other?

# A sign counts if it raises the variance of a column's statistic by this share.
HARM = 0.1
# How far beyond chance a sign must be: among neighbours, in a named grouping, and in the scales.
ERRORS_OF_A_LAG, LEVEL_OF_A_GROUPING, ERRORS_OF_SCALES = 2.5, 1e-3, 2.7
# Labels with more than this many groups for each row name the rows, and group none.
MOST_GROUPS_A_ROW = 0.9
# In the wider sense, a row's neighbours are so many on each side. That needs so many rows.
REACH, FEWEST_ROWS_FOR_THE_REACH = 4, 20
# In a table that is sorted by y, a column follows y along so many slow waves.
WAVES_OF_SORTING = 8
# Such a y may be a series that only rises, if this share of its values differ.
DISTINCT_IN_A_SERIES = 0.9
# Among few columns, each row is set beside so many nearest ones, in tables of up to so many rows.
NEAREST, MOST_ROWS_FOR_NEAREST = 3, 5000
# A grouping that nobody has named is taken to have at least so many groups.
FEWEST_GROUPS = 6
# Unequal variances count from this factor on, since the sandwich itself is noisy.
LEAST_SANDWICH = 1.5
# A mean over fewer columns is too noisy. A sample of more adds little.
FEWEST_COLUMNS, MOST_SAMPLED_COLUMNS = 30, 50
# With many rows, fewer columns or shuffles are held at once: so many numbers, or so many columns.
MOST_NUMBERS, FEWEST_SAMPLED_COLUMNS = 1 << 20, 3
# A statistic is capped, so that a few signals count little. Chi-squared then has this mean.
CAP, CAPPED_MEAN = 6.0, 0.974
# Shuffles are drawn only for an inflation of so many standard errors. At most 2 of 5 passes of 20
# may win, which is a level of 3%. It ends early once the residual lies so many deviations out.
ERRORS_FOR_SHUFFLES, MOST_WINS, MOST_PASSES, CLEAR_DEVIATIONS = 1.8, 2, 5, 6.0

# Graphs

# False edges come from the most irregular columns, so only so many are shuffled, and searched.
MOST_TARGETS, MOST_SEARCHED = 128, 256
# So many of the weakest edges are looked at, and the rows are checked at so many of their nodes.
MOST_EDGES, CHECKED_NODES = 256, 3
# The columns that are looked at have at most so many numbers together.
MOST_NUMBERS_OF_A_GRAPH = 1 << 22

# False discovery rate

# With a stand-in that is so closely correlated, the true covariate is often not the one selected.
CLOSE_CORRELATION = 0.6
