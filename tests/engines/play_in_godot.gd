# godot3 --script play_in_godot.gd FILE OUTPUT TIMES...: writes the corners of every triangle at each time, as 32-bit
# floats. The editor must have imported FILE. Godot skins on the graphics card, so that last step is repeated here.
extends SceneTree


func write_corners(node: Node, file: File) -> void:
	for child in node.get_children():
		write_corners(child, file)
	if not node is MeshInstance:
		return
	var skeleton: Skeleton = node.get_node(node.skeleton)
	var moves := []
	for bind in node.skin.get_bind_count():
		var name: String = node.skin.get_bind_name(bind)
		var bone: int = skeleton.find_bone(name) if name else node.skin.get_bind_bone(bind)
		moves.append(skeleton.get_bone_global_pose(bone) * node.skin.get_bind_pose(bind))
	for surface in node.mesh.get_surface_count():
		var arrays: Array = node.mesh.surface_get_arrays(surface)
		var rest := Array(arrays[Mesh.ARRAY_VERTEX])
		var weights := Array(arrays[Mesh.ARRAY_WEIGHTS])
		var bones := Array(arrays[Mesh.ARRAY_BONES])
		var indices := Array(arrays[Mesh.ARRAY_INDEX])
		var points := []
		for vertex in rest.size():
			var point := Vector3.ZERO
			for i in range(4 * vertex, 4 * vertex + 4):
				point += weights[i] * moves[bones[i]].xform(rest[vertex])
			points.append(point)
		var corners := []
		for first in range(0, indices.size(), 3):
			for corner in [0, 2, 1]:  # Godot's triangles run clockwise.
				corners.append(points[indices[first + corner]])
		file.store_buffer(var2bytes(PoolVector3Array(corners)).subarray(8, -1))


func _idle(_seconds: float) -> bool:
	var words := Array(OS.get_cmdline_args())
	words = words.slice(words.find("--script") + 2, words.size() - 1)
	var scene: Node = load("res://" + words[0].get_file()).instance()
	root.add_child(scene)
	var player: AnimationPlayer = scene.get_node("AnimationPlayer")
	player.play(player.get_animation_list()[0])
	var file := File.new()
	file.open(words[1] + ".part", File.WRITE)
	for time in words.slice(2, words.size() - 1):
		player.seek(float(time), true)
		write_corners(scene, file)
	file.close()
	return Directory.new().rename(words[1] + ".part", words[1]) == OK
