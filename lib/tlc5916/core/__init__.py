"""The insides of the driver. docs/development.md has the layers, and a tour."""
