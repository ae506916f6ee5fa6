# Builds a Mix project or loose files for framestep, and says what came of it.
#
# Its arguments are a folder for the modules that Mix does not keep, a file for the answer, `mix` or
# `loose`, and files to compile besides. In the answer each fact ends in a record separator, and
# each of its fields in a zero byte.

defmodule Framestep.Inputs do
  @moduledoc "Finds out which files and variables a build reads, by tracing it."

  def watch do
    tracer = spawn(fn -> collect(MapSet.new()) end)
    for name <- [:read_file, :open], do: :erlang.trace_pattern({:file, name, :_}, true, [])
    :erlang.trace_pattern({:os, :getenv, :_}, true, [])
    :erlang.trace(self(), true, [:call, :set_on_spawn, tracer: tracer])
    tracer
  end

  def facts(tracer, ignored) do
    :erlang.trace(self(), false, [:call])
    delivered = :erlang.trace_delivered(:all)
    receive do: ({:trace_delivered, :all, ^delivered} -> send(tracer, {:done, self()}))
    calls = receive do: ({:calls, calls} -> calls)
    ignored = [to_string(:code.root_dir()), Path.expand("..", :code.lib_dir(:elixir)) | ignored]

    for {module, name} <- calls, module == :os or not String.starts_with?(name, ignored) do
      [if(module == :os, do: :variable, else: :watch), name]
    end
  end

  defp collect(calls) do
    receive do
      {:trace, _, :call, {:os, _, [name | _]}} when is_list(name) ->
        collect(MapSet.put(calls, {:os, to_string(name)}))

      {:trace, _, :call, {:file, _, [name | _]}} when is_list(name) or is_binary(name) ->
        path = Path.expand(name)
        collect(if File.regular?(path), do: MapSet.put(calls, {:file, path}), else: calls)

      {:done, from} ->
        send(from, {:calls, calls})

      _ ->
        collect(calls)
    end
  end
end

defmodule Framestep.Files do
  @moduledoc """
  Compiles files without running them. What a file does beside defining modules becomes the function
  `__FILE__/0` of a module that has the file's name.
  """

  @definitions [:defmodule, :defprotocol, :defimpl]
  @directives [:alias, :import, :require, :use]
  @functions [:def, :defp, :defmacro, :defmacrop, :test, :setup, :setup_all]
  @loaders [:require_file, :compile_file, :eval_file]

  def start(folder) do
    :ets.new(__MODULE__, [:named_table, :public, :ordered_set])
    :ets.insert(__MODULE__, {:folder, folder})
    Code.compiler_options(debug_info: true, docs: false, ignore_module_conflict: true)
    ExUnit.start(autorun: false)
  end

  def facts, do: for({number, fact} when is_integer(number) <- :ets.tab2list(__MODULE__), do: fact)

  def note(fact), do: :ets.insert(__MODULE__, {System.unique_integer([:monotonic]), fact})

  @doc "Files of definitions alone may need each other in any order. Scripts follow, in theirs."
  def compile(files) do
    {plain, scripts} = Enum.split_with(files, &(not String.ends_with?(&1, ".exs") and plain?(&1)))
    Enum.each(plain, &:ets.insert(__MODULE__, {&1, nil}))

    case Kernel.ParallelCompiler.compile(plain, each_module: &keep(&1, &2, &3)) do
      {:ok, _, _} -> Enum.map(scripts, &script/1)
      {:error, _, _} -> System.halt(1)
    end
  end

  defp plain?(file), do: Enum.all?(forms(file), &(defines?(&1) or directive?(&1)))

  defp forms(file) do
    case Code.string_to_quoted!(File.read!(file), file: file, columns: true) do
      {:__block__, _, forms} -> forms
      form -> [form]
    end
  end

  @doc "Gives the module of its top-level code, if it has any."
  def script(file) do
    if :ets.insert_new(__MODULE__, {file, nil}) do
      :ets.insert(__MODULE__, {file, compile_script(file)})
    end

    :ets.lookup_element(__MODULE__, file, 2)
  end

  defp compile_script(file) do
    note([:watch, file])
    forms = Enum.flat_map(forms(file), &expand_load(&1, file))
    definitions = Enum.filter(forms, &defines?/1)
    compiled = Enum.filter(forms, &(defines?(&1) or needed?(&1, definitions)))

    for {module, binary} <- Code.compile_quoted({:__block__, [], compiled}, file) do
      keep(file, module, binary)
    end

    code = Enum.reject(forms, &defines?/1)
    if not Enum.all?(code, &directive?/1), do: define(file, {:__block__, [], code})
  end

  def define(file, body) do
    names = file |> Path.split() |> tl() |> Enum.reverse() |> Enum.scan(&"#{&1}.#{&2}")
    module = names |> Stream.map(&String.to_atom/1) |> Enum.find(&(not :erlang.module_loaded(&1)))
    function = {:def, [line: 1], [{:__FILE__, [line: 1], []}, [do: body]]}
    {:module, _, binary, _} = Module.create(module, function, file: file, line: 1)
    keep(file, module, binary)
    module
  end

  defp keep(file, module, binary) do
    beam = Path.join(:ets.lookup_element(__MODULE__, :folder, 2), "#{module}.beam")
    draft = "#{beam}.#{System.pid()}"
    File.write!(draft, binary)
    File.rename!(draft, beam)
    note([:module, Atom.to_string(module), beam, file, :own])
    note([:watch, beam])
  end

  # A file that is loaded is compiled now, and its top-level code is called in its place.
  defp expand_load({{:., _, [{:__aliases__, _, [:Code]}, loader]}, meta, arguments}, file)
       when loader in @loaders do
    {[name | folder], _} = Code.eval_quoted(arguments, [], file: file)
    loaded = Path.expand(name, List.first(folder) || ".")
    first? = not :ets.member(__MODULE__, loaded)
    module = script(loaded)

    if module && (first? or loader != :require_file),
      do: [{{:., meta, [module, :__FILE__]}, meta, []}],
      else: []
  end

  defp expand_load({{:., _, [{:__aliases__, _, [:Mix]}, :install]}, meta, _}, file) do
    IO.puts(
      "#{Path.relative_to_cwd(file)}:#{meta[:line]}: Mix.install downloads, and framestep never does: " <>
        "put the script in a Mix project that has those dependencies"
    )

    System.halt(1)
  end

  defp expand_load(form, _file), do: [form]

  defp defines?(form) do
    Enum.any?(Macro.prewalker(form), fn
      {{:., _, [{:__aliases__, _, [:Protocol]}, :derive]}, _, _} -> true
      {name, _, [_ | _]} -> name in @definitions
      _ -> false
    end)
  end

  defp directive?(form), do: match?({name, _, [_ | _]} when name in @directives, form)

  # What definitions depend on is evaluated for them too.
  defp needed?({:=, _, [pattern, _]}, definitions),
    do: not MapSet.disjoint?(MapSet.new(variables(pattern)), MapSet.new(variables(definitions)))

  defp needed?({{:., _, [{:__aliases__, _, [:Application]}, :put_env]}, _, arguments}, _),
    do: variables(arguments) == []

  defp needed?(form, _), do: directive?(form)

  defp variables({name, _, [_ | _] = parts}) when name in @functions,
    do: variables(for {:unquote, _, [inside]} <- Macro.prewalker(parts), do: inside)

  defp variables({:@, _, [{_, _, value}]}), do: variables(value)
  defp variables({name, _, context}) when is_atom(name) and is_atom(context), do: [name] -- [:_]
  defp variables({head, _, parts}), do: variables([head, parts])
  defp variables({left, right}), do: variables([left, right])
  defp variables(parts) when is_list(parts), do: Enum.flat_map(parts, &variables/1)
  defp variables(_), do: []

  @doc "Notes the module that runs the top-level code of all these files."
  def entry(files) do
    case for(file <- files, module <- [script(file)], module, do: module) do
      [] ->
        nil

      [only] ->
        note([:script, only |> Atom.to_string()])

      all ->
        note([
          :script,
          List.last(files)
          |> define(for(it <- all, do: quote(do: unquote(it).__FILE__())) |> block())
          |> Atom.to_string()
        ])
    end
  end

  def block(forms), do: {:__block__, [], forms}

  @doc "Compiles test files after their helper, and notes what runs before the tests of each module."
  def tests(files, helper, applications) do
    helper = if File.regular?(helper), do: script(helper)

    for file <- files, own <- [script(file)], [:module, name, _, ^file, _] <- facts() do
      module = String.to_atom(name)

      if function_exported?(module, :__ex_unit__, 0) do
        scripts = Enum.reject([helper, own], &is_nil/1)
        setting = {module, %{folder: File.cwd!(), applications: applications, scripts: scripts}}
        note([:tests, name, :io_lib.format(~c"~tw", [setting])])
      end
    end
  end
end

defmodule Framestep.Mix do
  @moduledoc "Has Mix build a project, as `mix test` or `mix run` would."

  import Framestep.Files, only: [note: 1]

  def build(folder) do
    ledger = Path.join(folder, "sources")
    Mix.start()
    Mix.CLI.main(["app.config" | if(hidden_edit?(ledger), do: ["--force"], else: [])])
    Framestep.Files.start(folder)

    own = each_application(&application/1)
    sources = for {_, folders} <- own, it <- folders, file <- Path.wildcard("#{it}/**/*.*"), do: file
    digests = for file <- sources, {:ok, text} <- [File.read(file)], do: {file, :erlang.md5(text)}
    File.write!(ledger, :erlang.term_to_binary({System.os_time(:second), digests}))

    for dependency <- Mix.Dep.cached(), not List.keymember?(own, dependency.app, 0) do
      modules(dependency.opts[:build], :library)
      for part <- ~w(mix.exs rebar.config lib src include), do: watch(Path.join(dependency.opts[:dest], part))
    end

    consolidated()
    configuration()
    for path <- ["mix.exs", config(:lockfile), config(:apps_path)], path, do: watch(path)
    if Mix.env() == :test, do: each_application(&tests/1)
    start(Enum.map(own, &elem(&1, 0)))
    [Mix.Project.build_path(), Mix.Utils.mix_home()]
  end

  # Mix goes by the second, so it misses an edit in the second of its last build.
  defp hidden_edit?(ledger) do
    with {:ok, binary} <- File.read(ledger), {time, digests} <- :erlang.binary_to_term(binary) do
      Enum.any?(digests, fn {file, digest} ->
        match?({:ok, %{mtime: saved}} when saved <= time, File.stat(file, time: :posix)) and
          :erlang.md5(File.read!(file)) != digest
      end)
    else
      _ -> false
    end
  end

  defp config(key), do: Mix.Project.config()[key]

  defp watch(path), do: note([:watch, Path.expand(path)])

  defp each_application(fun) do
    case Mix.Project.apps_paths() do
      nil ->
        [fun.(config(:app))]

      paths ->
        for %{app: app} = it <- Mix.Dep.cached(),
            is_map_key(paths, app),
            do: Mix.Dep.in_dependency(it, [env: Mix.env()], fn _ -> fun.(app) end)
    end
  end

  defp application(app) do
    folders =
      Enum.map(config(:elixirc_paths) ++ config(:erlc_paths) ++ [config(:erlc_include_path)], &Path.expand/1)

    Enum.each(["mix.exs" | folders], &watch/1)
    modules(Mix.Project.app_path(), :own)
    {app, folders}
  end

  defp modules(application, whose) do
    note([:application, application])
    watch(Path.join(application, "ebin"))

    for beam <- beams(Path.join(application, "ebin")) do
      note([:module, Path.basename(beam, ".beam"), beam, if(whose == :own, do: source(beam), else: ""), whose])
    end
  end

  defp beams(folder) do
    names = with {:ok, names} <- File.ls(folder), do: names, else: (_ -> [])
    for name <- Enum.sort(names), Path.extname(name) == ".beam", do: Path.join(folder, name)
  end

  # A source that is newer than its module is not shown, but Mix has just found this one unchanged.
  defp source(beam) do
    {:ok, {_, [compile_info: info]}} = :beam_lib.chunks(String.to_charlist(beam), [:compile_info])
    file = to_string(info[:source])
    if Mix.Utils.stale?([file], [beam]), do: File.touch(beam, Mix.Utils.last_modified(file))
    file
  end

  defp consolidated do
    own = for [:module, name, _, _, :own] <- Framestep.Files.facts(), do: name

    for beam <- beams(Mix.Project.consolidation_path()), config(:consolidate_protocols) do
      name = Path.basename(beam, ".beam")
      watch(beam)
      note([:module, name, beam | if(name in own, do: [source(beam), :own], else: ["", :library])])
    end
  end

  defp configuration do
    file = config(:config_path)
    watch(Path.dirname(file))

    for file <- [file, Path.join(Path.dirname(file), "runtime.exs")],
        File.regular?(file),
        {app, pairs} <- Config.Reader.read!(file, env: Mix.env(), target: Mix.target()),
        {key, _} <- pairs do
      text = :io_lib.format(~c"~tw.", [[{app, [{key, Application.get_env(app, key)}]}]])

      with {:ok, tokens, _} <- :erl_scan.string(List.flatten(text)),
           {:ok, _} <- :erl_parse.parse_term(tokens) do
        note([:configuration, text])
      else
        _ ->
          note([
            :warning,
            "config #{inspect(app)}, #{inspect(key)} is left out, since it holds a fun, pid or reference"
          ])
      end
    end
  end

  defp tests(app) do
    for folder <- Enum.map(config(:test_paths) || ["test"], &Path.expand/1) do
      watch(folder)
      files = Mix.Utils.extract_files([folder], config(:test_pattern) || "*_test.exs")

      files =
        Enum.filter(files, fn file ->
          Enum.any?(config(:test_load_filters) || [default_filter()], &passes?(file, &1))
        end)

      Framestep.Files.tests(files, Path.join(folder, "test_helper.exs"), [app])
    end
  end

  defp default_filter,
    do: &(String.ends_with?(&1, "_test.exs") or Version.match?(System.version(), "< 1.19.0"))

  defp passes?(file, filter) when is_function(filter), do: filter.(Path.relative_to_cwd(file))
  defp passes?(file, filter), do: Path.relative_to_cwd(file) =~ filter

  # Where no application has processes to start, a call need not wait for any.
  defp start(own) do
    all = own ++ Enum.map(Mix.Dep.cached(), & &1.app)

    if Enum.any?(all, &match?({_, _}, Application.spec(&1, :mod))) do
      starts = for app <- own, do: quote(do: {:ok, _} = :application.ensure_all_started(unquote(app)))
      note([:start, Atom.to_string(Framestep.Files.define(Path.expand("mix.exs"), {:__block__, [], starts}))])
    end
  end
end

[folder, answer, kind | files] = System.argv()
System.argv([])
tracer = Framestep.Inputs.watch()

try do
  outputs = if kind == "mix", do: Framestep.Mix.build(folder), else: Framestep.Files.start(folder) && []
  {tests, others} = Enum.split_with(files, &String.ends_with?(&1, "_test.exs"))
  Framestep.Files.compile(others)

  for file <- tests, do: Framestep.Files.tests([file], Path.expand("../test_helper.exs", file), [])
  for file <- others, String.ends_with?(file, ".exs"), do: Framestep.Files.tests([file], "", [])
  Framestep.Files.entry(files)

  facts = Framestep.Files.facts() ++ Framestep.Inputs.facts(tracer, [folder | outputs])
  File.write!(answer, for(fact <- facts, do: [Enum.map(fact, &[to_string(&1), 0]), 0x1E]))
catch
  :exit, {:shutdown, status} when is_integer(status) ->
    System.halt(status)

  kind, reason ->
    own = Enum.take_while(__STACKTRACE__, &(not String.starts_with?("#{elem(&1, 0)}", "Elixir.Framestep.")))

    own =
      Enum.reject(own, &(:application.get_application(elem(&1, 0)) in [ok: :elixir, ok: :stdlib, ok: :mix]))

    IO.write(Exception.format(kind, reason, own))
    System.halt(1)
end
