defmodule Shop do
  require Logger

  @doc """
      iex> Shop.total([%Shop.Item{name: "fig", price: 2, quantity: 3}])
      6

      iex> Shop.total([])
      1
  """
  def total(items) do
    Enum.reduce(items, 0, fn item, sum ->
      sum + item.price * item.quantity
    end)
  end

  def currency, do: Application.fetch_env!(:shop, :currency)

  def sell(item) do
    Logger.debug("selling")
    Logger.info("sold #{item}")
    Shop.Till.add(Shop.Till, total([item]))
  end
end
