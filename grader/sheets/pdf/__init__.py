"""Typesetting a sheet, and its form fields, corner codes and print file."""
