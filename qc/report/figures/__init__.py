"""Figures, each built once as a ReportLab `Drawing`, which a PDF takes as it is and `svg` turns into text.

A figure is given its lettering and its width, and knows nothing of a page. Shape and weight carry its
meaning, never colour alone.
"""
