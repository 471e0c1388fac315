"""The project's checks. Run one from the top folder, as `python3 -m ci.NAME`."""
