Application.put_env(:shop, :helped, true)
ExUnit.start(exclude: [:slow])
