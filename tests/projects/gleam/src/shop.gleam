import shop/cart

pub fn main() -> Int {
  cart.total([1, 2, 3])
}
