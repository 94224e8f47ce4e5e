-- Accepts a palindrome. It copies the input, so it uses n + 2 work cells.
start copy

copy L * -> copy   * right stay
copy 0 * -> copy   0 right right
copy 1 * -> copy   1 right right
copy R * -> rewind * left  left

rewind L * -> compare * right stay
rewind * * -> rewind  * left  stay

compare R * -> accept
compare 0 0 -> compare * right left
compare 1 1 -> compare * right left
compare * * -> reject

input "10011001"
