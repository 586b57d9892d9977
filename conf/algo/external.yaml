# Another program for graphs, called as PROGRAM -r ROUNDS -o OUT FILE, like the PBBS benchmarks.
name: external
program: null  # The path of the executable.
repeats: 1  # This is passed as ROUNDS. The run's time is the median of the times that the program prints.
