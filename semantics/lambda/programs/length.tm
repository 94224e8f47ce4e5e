-- Counts the input in binary on the work tape, low bit first, and accepts an even length.
-- It uses about log n work cells.
start next

next L * -> next * right stay
next R 1 -> reject
next R * -> accept
next * * -> carry * stay stay

carry * 1 -> carry 0 stay right
carry * * -> back  1 stay left

back * _ -> next * right right
back * * -> back * stay  left

input "10101010"
