defmodule Services.Stack do
  use GenServer
  def start_link(items), do: GenServer.start_link(__MODULE__, items, name: __MODULE__)
  def init(items), do: {:ok, items}
  def handle_call(:pop, _from, [top | rest]), do: {:reply, top, rest}
end

defmodule Services do
  require Logger

  def supervised do
    {:ok, supervisor} = Supervisor.start_link([{Services.Stack, [1]}], strategy: :one_for_one)
    watched = Process.monitor(Services.Stack)
    Process.exit(Process.whereis(Services.Stack), :shutdown)
    receive do: ({:DOWN, ^watched, _, _, _} -> Process.sleep(10))
    {GenServer.call(Services.Stack, :pop), Supervisor.count_children(supervisor).active}
  end

  def registry do
    {:ok, _} = Registry.start_link(keys: :unique, name: Names)
    {:ok, agent} = Agent.start_link(fn -> 7 end, name: {:via, Registry, {Names, "seven"}})
    {Registry.keys(Names, agent), Agent.get({:via, Registry, {Names, "seven"}}, & &1)}
  end

  def tasks do
    {:ok, supervisor} = Task.Supervisor.start_link()
    slow = Task.Supervisor.async_nolink(supervisor, fn -> Process.sleep(:infinity) end)
    squares = 1..4 |> Task.async_stream(&(&1 * &1)) |> Enum.to_list()
    {squares, Task.yield(slow, 10) || Task.shutdown(slow)}
  end

  def logged do
    Logger.info("a line")
    Logger.level()
  end

  def configured, do: {URI.parse("https://example.com/a").port, IO.ANSI.enabled?(), System.argv()}
  def dated, do: ~U[2024-02-28 23:00:00Z] |> DateTime.add(7200) |> to_string()
  def matched, do: Regex.named_captures(~r/(?<n>\d+)/, "a12") |> Map.values()
end
