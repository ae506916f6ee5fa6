pub fn total(prices: List(Int)) -> Int {
  case prices {
    [] -> 0
    [first, ..rest] -> first + total(rest)
  }
}

pub fn first(prices: List(Int)) -> Int {
  let assert [price, ..] = prices
  price
}
