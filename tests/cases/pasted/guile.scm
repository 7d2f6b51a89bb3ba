GNU Guile 3.0.8
Enter `,help' for help.
scheme@(guile-user)> ,use (ice-9 control)
scheme@(guile-user)> (reset (list 1
... (shift k (k 2))))
$1 = (1 2)
scheme@(guile-user)> 
