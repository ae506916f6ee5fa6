# A test's name starts with its verdict.
defmodule ShopTest do
  use ExUnit.Case
  import ExUnit.{CaptureIO, CaptureLog}

  doctest Shop

  setup_all do: %{shared: 1}

  setup context do
    on_exit(fn -> if context[:spoil], do: raise("in on_exit") end)
    [fig: Stock.fig()]
  end

  test "passed with its context", %{fig: fig, shared: 1, test: name} do
    assert Shop.total([fig]) == 2
    assert name == :"test passed with its context"
  end

  test "passed with the configuration, Erlang and protocols", %{fig: fig} do
    assert {Shop.currency(), Application.get_env(:shop, :helped)} == {"TST", true}
    assert shop_tax(10) == 2
    assert inspect(fig) == ~s(#Shop.Item<name: "fig", ...>)
    assert Protocol.consolidated?(String.Chars)
  end

  test "failed by a comparison", %{fig: fig} do
    assert Shop.total([fig]) == 3
  end

  test "failed by a match" do
    assert {:ok, _} = Map.fetch(%{a: 1}, :b)
  end

  test "failed by a crash" do
    assert Shop.total([%Shop.Item{name: "plum"}]) == 0
  end

  test "failed by another exception" do
    assert_raise KeyError, fn -> Shop.total([%Shop.Item{}]) end
  end

  @tag :spoil
  test "failed afterwards", do: :ok

  @tag timeout: 50
  test "failed by its timeout", do: Process.sleep(:infinity)

  @tag :skip
  test "skipped", do: flunk()

  @tag :slow
  test "skipped by the helper", do: flunk()

  describe "with processes," do
    setup do: [till: start_supervised!(Shop.Till)]

    test "passed a message", %{till: till} do
      Process.send_after(self(), {:sum, Shop.Till.add(till, 4)}, 20)
      assert_receive {:sum, 4}
      refute_received _
    end

    test "passed what it wrote", %{fig: fig} do
      assert capture_io(fn -> IO.puts("hello") end) == "hello\n"
      assert capture_io("in\n", fn -> IO.write(IO.gets("")) end) == "in\n"
      log = capture_log(fn -> Shop.sell(fig) end)
      assert log =~ "sold 1 fig" and not (log =~ "selling")
    end

    @tag :capture_log
    test "failed in a server", %{till: till} do
      Shop.Till.add(till, :nothing)
    end

    test "failed by a link" do
      spawn_link(fn -> exit(:gone) end)
      Process.sleep(:infinity)
    end
  end

  defp shop_tax(amount), do: :shop_tax.on(amount)
end

defmodule BrokenSetupTest do
  use ExUnit.Case

  setup_all do: raise("in setup_all")

  test "failed before it began", do: :ok
end
