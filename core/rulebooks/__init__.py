"""The files under `tables`, loaded strictly."""
