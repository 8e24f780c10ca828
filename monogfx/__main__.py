from monogfx.cli import main

main()
