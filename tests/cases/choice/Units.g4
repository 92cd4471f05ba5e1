grammar Units;
row : (measure | number)+ EOF ;
measure : DIGIT DIGIT ;
number : DIGIT ;
DIGIT : [0-9] ;
