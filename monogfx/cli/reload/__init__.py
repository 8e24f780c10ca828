"""`monogfx run --reload`: starts the app anew at every save, in the same place."""
