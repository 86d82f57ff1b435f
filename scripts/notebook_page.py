"""Turns an executed notebook into one HTML file that loads nothing from the network."""

import html
from typing import Any

from jinja2 import DictLoader, pass_context
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

# JupyterLab's look, less the scripts that it fetches.
TEMPLATE = """
{%- extends "lab/index.html.j2" -%}
{%- block html_head_js -%}{%- endblock -%}
{%- block html_head_js_mathjax -%}{%- endblock -%}
{%- block html_head_js_mermaidjs -%}{%- endblock -%}
"""


def _mathml(latex: str, display: str) -> str:
    try:
        return str(convert(latex, display=display))
    except Exception:  # The converter has no common base for its errors, and the source is still readable.
        return f"<code>{html.escape(latex)}</code>"


class _MathRenderer(IPythonRenderer):
    """Writes formulas as MathML, which browsers set by themselves."""

    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return _mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return _mathml(f"\\begin{{{name}}}{body}\\end{{{name}}}", "block")


class _Exporter(HTMLExporter):
    @pass_context
    def markdown2html(self, context: Any, source: str) -> str:
        renderer = _MathRenderer(
            escape=False,
            attachments=context.get("cell", {}).get("attachments", {}),
            embed_images=True,
            path=context["resources"]["metadata"]["path"],
            exclude_anchor_links=True,
        )
        return str(MarkdownWithMath(renderer=renderer).render(source))


def page(notebook: Any, title: str, folder: str) -> str:
    """`folder` is where the images that the text refers to are looked up."""
    exporter = _Exporter(extra_loaders=[DictLoader({"page": TEMPLATE})], template_file="page", embed_images=True)
    text, _ = exporter.from_notebook_node(notebook, resources={"metadata": {"name": title, "path": folder}})
    return str(text)
