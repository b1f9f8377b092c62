gitbridge_sources += files()
