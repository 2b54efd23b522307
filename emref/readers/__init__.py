"""Read solvers' files and users' tables into `FieldTable`s, whatever their format."""
