defmodule Shop.Application do
  use Application

  @impl true
  def start(_type, _arguments) do
    Supervisor.start_link([{Shop.Till, name: Shop.Till}], strategy: :one_for_one)
  end
end
