import shop/cart

pub fn total_test() {
  assert cart.total([1, 2]) == 3
}

pub fn wrong_test() {
  assert cart.total([1, 2]) == 4
}

pub fn empty_test() {
  cart.first([])
}
