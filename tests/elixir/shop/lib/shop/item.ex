defmodule Shop.Item do
  @derive {Inspect, only: [:name]}
  defstruct [:name, :price, quantity: 1]

  defimpl String.Chars do
    def to_string(item), do: "#{item.quantity} #{item.name}"
  end
end
