defmodule Shop.Till do
  use GenServer

  def start_link(options), do: GenServer.start_link(__MODULE__, 0, options)
  def add(till, amount), do: GenServer.call(till, {:add, amount})

  @impl true
  def init(sum), do: {:ok, sum}

  @impl true
  def handle_call({:add, amount}, _from, sum) do
    sum = sum + amount
    {:reply, sum, sum}
  end
end
