-- Accepts when the input has an even number of ones. It uses one work cell.
-- state, input, work -> state, write, input head, work head
start even

even 1 * -> odd  * right stay
even R * -> accept
even * * -> even * right stay

odd  1 * -> even * right stay
odd  R * -> reject
odd  * * -> odd  * right stay

input "10101010"
