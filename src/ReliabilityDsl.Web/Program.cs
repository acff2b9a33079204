// The page's workers call the methods of Exports; there is nothing to start.
return 0;
