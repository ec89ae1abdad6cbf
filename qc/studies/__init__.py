"""Why a lot failed, how its process runs, and how good a gauge is. None of it changes a verdict."""
