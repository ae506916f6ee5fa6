# What Elixir's compiler writes, with no call into Elixir's library.
defmodule Shop do
  def pipeline do
    [%{name: "tea", price: 3}, %{name: "jam", price: 5}]
    |> total(2)
    |> then(&{:total, &1})
  end

  def conditions, do: :lists.map(&size/1, [nil, 0, 50])

  def with_else, do: :lists.map(&price/1, [%{tea: 3}, %{tea: :free}, %{}])

  def pins_and_rebinding do
    {count, ok?} = {1, true}
    count = count + 1
    {match?({^count, _}, {2, ok?}), count in 1..3, ok? && "yes"}
  end

  def binaries, do: :lists.map(fn "sku-" <> <<n::utf8, rest::binary>> -> {n, rest <> "!"} end, ["sku-λ1"])

  def missing_field, do: total([%{name: "air"}], 1)

  def cleaning_up do
    throw(:sold_out)
  catch
    :throw, reason -> {:caught, reason}
  after
    :io.format("closed~n")
  end

  defp total(items, count), do: :lists.foldl(&(&1.price * count + &2), 0, items)

  defp size(count) do
    cond do
      !count -> :unknown
      count > 10 -> :large
      true -> :small
    end
  end

  defp price(prices) do
    with {:ok, price} <- Map.fetch(prices, :tea), true <- is_integer(price) do
      %{prices | tea: price + 1}
    else
      :error -> :missing
      false -> :not_a_price
    end
  end
end
