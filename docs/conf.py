"""Sphinx's settings. `make docs` builds the site, and runs the tutorials as it does."""

import os

from gausscov_core import __version__

os.environ["TTY_COMPATIBLE"] = "0"  # no progress bars in the tutorials' output

project, release = "Gaussian covariates", __version__
copyright = "The gausscov-replication contributors"
extensions = ["myst_nb", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosummary"]
exclude_patterns = ["reference/generated/*.md"]  # other pages include these
templates_path = ["_templates"]

myst_heading_anchors = 3
smartquotes = False  # or options and quoted values could not be copied
nb_render_markdown_format = "myst"  # the default knows no tables
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 600
nb_merge_streams = True

default_role = "code"
autodoc_typehints = "none"
add_module_names = False
numpydoc_show_class_members = False

html_theme = "pydata_sphinx_theme"
html_title = project
html_static_path, html_css_files = ["_static"], ["manual.css"]
html_show_sourcelink = False
html_sidebars: dict[str, list[str]] = {page: [] for page in ("index", "changelog")}
html_theme_options = {"footer_end": [], "show_toc_level": 2}
