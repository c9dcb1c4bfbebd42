.PHONY: paper
paper: burgers1d burgers2d cylinder karman step aerofoil ## all six experiments of the paper
