from gausscov_cli.main import main

main()
