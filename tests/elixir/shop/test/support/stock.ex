defmodule Stock do
  def fig, do: %Shop.Item{name: "fig", price: 2}
end
