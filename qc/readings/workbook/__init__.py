"""Excel workbooks, made into a grid a sheet, with each cell as a person sees it."""

from qc.readings.workbook.opening import grids

__all__ = ["grids"]
