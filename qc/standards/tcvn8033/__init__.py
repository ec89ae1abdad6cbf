"""TCVN 8033:2009 (ISO 15): sizes of radial bearings, with tolerances from ISO 492 and ISO 582."""
