"""The Excel side: VBA, the ribbon, the .xlam and .xlsm, and the settings. Nothing here has been run in Excel."""
