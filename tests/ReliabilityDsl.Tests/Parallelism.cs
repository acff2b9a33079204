// Fixtures share no state, so they run side by side. One that writes a program and then starts it is marked [NonParallelizable]:
// a process that another thread starts just then holds the file open, and Linux refuses to run it ("text file busy").
[assembly: Parallelizable(ParallelScope.Fixtures)]
