% Clauses are tried in order. /* Comments */ are passed over.
p :- q ; 'two words'. /* a
comment */ p. q :- true, (true, true). 'two words' :- false.
?- p. ?- p, p. ?- nothing.
;=> 2 ⏎ 4 ⏎ 0
:- dynamic p/0.
p :- !. p.
?- p ; p.
;=> 2
parent(tom, bob).
?- parent(tom, X).
;!! `parent` has arguments, and only propositional programs run @ parent
p :- \+ q.
?- p.
;!! `\+` is not a name, and only propositional programs run @ \+
p :- (q ; r.
?- p.
;!! this parenthesis is never closed @ (
p :- q r.
?- p.
;!! `,`, `;` or a full stop should follow this @ q
p :- q.
;!! this Prolog program has no query @ 
