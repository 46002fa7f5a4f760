"""Many plain least-squares selections on one X, as graphs, boosting and repeated selection need.

Two loops serve them, and `dispatch` chooses. Both give the selections of `selection.loop`.
"""
